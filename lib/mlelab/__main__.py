from mlelab.tools.commands.cli import main

raise SystemExit(main())

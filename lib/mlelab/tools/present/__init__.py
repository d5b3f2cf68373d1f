"""What a lesson shows. Notebooks import these things from `mlelab.present`."""

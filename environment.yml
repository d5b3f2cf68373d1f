# The dependencies are those of pyproject.toml, at the versions in constraints.txt.
name: mlelab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[lab]

# For conda and Binder. The packages come from pyproject.toml, so the two cannot disagree.
name: sirpaper
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - .[lab]

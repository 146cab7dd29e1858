# For conda and Binder. pip adds the project, and whatever else pyproject.toml asks for.
name: sirpaper
channels:
  - conda-forge
dependencies:
  - python=3.11 # Binder reads only this form
  - jupyter
  - matplotlib
  - nbconvert
  - nbval
  - numpy
  - papermill
  - pip
  - pip:
      - .[lab,check]

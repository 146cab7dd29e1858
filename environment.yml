# For conda and Binder. With this environment active, `make all` builds in it.
name: sirpaper
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11 # Binder reads only this form
  - charset-normalizer>=3.3
  - ipykernel>=6.17
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jupyter
  - jupyter_client>=7.4
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - mpmath>=1.3
  - nbconvert>=7.16.5
  - nbval>=0.11
  - numpy>=2.0
  - openpyxl>=3.1
  - papermill>=2.6
  - pip
  - psutil>=5.9
  - pytest>=8
  - python-dateutil>=2.9
  - pyyaml>=6.0.1
  - scipy>=1.13
  - sympy>=1.13
  # The checkout itself, and with it sphinx-mathjax-offline, which conda-forge does not have.
  - pip:
      - --editable .

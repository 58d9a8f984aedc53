# The pinned packages in a conda environment: conda env create -f envs/environment.yaml
name: eulerbounds
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt

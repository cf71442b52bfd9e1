groups:
  - name: core
    description: The forecast and its catalog. Every build makes these marts and all that they read.
    owner: {name: cohortspan maintainers}
  - name: papers
    description: The papers' analyses, which the setting paper_analyses can leave out.
    owner: {name: cohortspan maintainers}

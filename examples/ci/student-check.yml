# For a STUDENT'S repository, as .github/workflows/check.yml. It holds no answers. It expects:
#   core.ipynb         the handout from the course server, with the student's work in it
#   requirements.txt   one line that names this package's wheel or git URL
#   AUTOGRADER_LINK    a repository secret: the student's personal link
name: Check
on:
  push:
  workflow_dispatch:
    inputs:
      hand_in:
        description: Hand it in too
        type: boolean
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: pip install -r requirements.txt
      - if: inputs.hand_in
        run: autograder submit core.ipynb
        env:
          AUTOGRADER_LINK: ${{ secrets.AUTOGRADER_LINK }}
      - run: autograder check core.ipynb
        env:
          AUTOGRADER_LINK: ${{ secrets.AUTOGRADER_LINK }}

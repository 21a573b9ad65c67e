# For a PRIVATE grading repository, as .github/workflows/grade.yml. It expects:
#   release/           from `autograder generate core --out release`
#   submissions/       the class's notebooks
#   requirements.txt   one line that names this package's wheel or git URL
name: Grade
on: [push, workflow_dispatch]
permissions:
  contents: read
jobs:
  grade:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: pip install -r requirements.txt
      - run: autograder grade release submissions --out results --junit results/junit.xml
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: results
          path: results

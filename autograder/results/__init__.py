"""The one record of a graded submission that feeds every report, and where it is kept."""

"""The grader's results for a teacher and for a student: tables, JUnit XML and feedback."""

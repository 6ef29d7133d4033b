"""The report: what it says, and how it is written as Markdown, HTML or LaTeX."""

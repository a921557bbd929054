"""The files of planning tools: GanttProject, Microsoft Project and Mermaid."""

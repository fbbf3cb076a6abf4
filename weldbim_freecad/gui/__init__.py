"""The workbench's commands, its panel and its dialogs. Nothing outside this package needs a window."""

from weldbim.cli import app

app(prog_name="weldbim")

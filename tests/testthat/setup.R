options(cli.progress_show_after = Inf)

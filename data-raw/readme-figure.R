# Draws the README's map, from NOAA's example grid of lobster gear and right whales.
library(cetastat)

maine <- read.csv(file.path(Sys.getenv("CETASTAT_SHARED", "../shared"), "data", "maine_grid.csv"))
rules <- compare_rules(risk_map(maine, maine),
  "Close south of 43.8" = close_area(~ latitude < 43.8),
  "Close north of 44.2" = close_area(~ latitude > 44.2)
)
file <- "man/figures/README-risk.png"
ggplot2::ggsave(file, plot(rules, "map"), width = 7.5, height = 4.2, dpi = 100, bg = "white")
if (nzchar(Sys.which("pngquant"))) system2("pngquant", c("--force", "--ext", ".png", "128", file))

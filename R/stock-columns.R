# The columns of a region's tables of stocks and of deaths, for `match_table()`.

stock_name_columns <- list(
  stock = list(means = "the name of a stock", also = c("stock name", "species stock")),
  species = list(means = "the species"),
  area = list(means = "the waters of a stock", also = "stock area")
)

stock_columns <- c(stock_name_columns, list(
  abundance = list(
    means = "the abundance", also = c("estimate", "n", "n est", "n best", "best estimate")
  ),
  cv = list(means = "the CV of the abundance", also = c("n cv", "cv n", "abundance cv")),
  n_min = list(means = "the minimum abundance", also = c("minimum abundance", "min abundance")),
  year = list(
    means = "the year of the survey", also = c("survey year", "survey yr", "last survey")
  ),
  r_max = list(means = "the greatest rate of increase", also = "max growth rate"),
  recovery = list(means = "the recovery factor", also = c("recovery factor", "rf", "fr")),
  share_of_time = list(
    means = "the share of time in national waters", also = "time share", perhaps = "share"
  ),
  listed = list(
    means = "whether a stock is listed", also = "esa listed", perhaps = c("endangered", "depleted")
  ),
  pbr = list(means = "the published PBR", also = "published pbr")
))

# Where the table of stocks holds their deaths too. M/SI is mortality and serious injury.
total_death_columns <- list(
  deaths = list(
    means = "all deaths a year", also = c("total deaths", "msi total", "total msi", "sim total")
  ),
  deaths_cv = list(means = "the CV of all deaths", also = "msi total cv"),
  gear_deaths = list(
    means = "the deaths a year in gear",
    also = c("fishery deaths", "msi fisheries", "fishery msi", "sim fisheries")
  ),
  gear_cv = list(
    means = "the CV of the deaths in gear", also = c("gear deaths cv", "msi fisheries cv")
  )
)

source_death_columns <- c(stock_name_columns, list(
  source = list(means = "the source of the deaths", also = c("fishery", "cause")),
  deaths = list(means = "the deaths a year", required = TRUE, also = c("estimate", "msi")),
  cv = list(means = "the CV of the deaths", also = "deaths cv"),
  gear = list(means = "whether a source is fishing gear"),
  year = list(means = "the last year of the deaths", also = "last year")
))

series_columns <- list(
  year = list(
    means = "the year", also = c("yr", "years", "survey_year", "season", "date"), required = TRUE
  ),
  estimate = list(
    means = "the estimate of abundance", also = c("abundance", "n_hat", "n_best"),
    perhaps = c("n", "count"), required = TRUE
  ),
  cv = list(means = "the CV of the estimate", also = c("cv_n", "n_cv"))
)

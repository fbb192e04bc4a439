oregon_photos <- function(quality_range = c(1, 3)) {
  filter_photos(
    shared_csv("data", "oregon_photos.csv"), quality_range, c(41.9, 46.3), c("MNOR", "NIMN")
  )
}

# Values of scar_models.csv, in the order of `terms`, or else of the file.
scar_reference <- function(model, quantity, terms = NULL) {
  values <- shared_csv("reference", "scar_models.csv")
  values <- values[values$model == model & values$quantity == quantity, ]
  if (is.null(terms)) values$value else values$value[match(terms, values$term)]
}

usable_photos <- function() {
  filter_photos(simulated_photos)
}

# A small catalogue, with plain values for the columns that are not given.
toy_photos <- function(...) {
  photos <- data.frame(...)
  plain <- list(
    id = "a", year = 2020, date = "2020-06-01", photo_type = "perpendicular", quality = 1,
    category = 4
  )
  absent <- setdiff(names(plain), names(photos))
  photos[absent] <- plain[absent]
  photos
}

# The Wald z of the trend by glm(), or NA if one year parts the scarred whales from the rest.
glm_trend_z <- function(kept, scarred) {
  year <- seq_along(kept) - 1
  with <- year[scarred > 0]
  without <- year[scarred < kept]
  if (max(with, -Inf) <= min(without, Inf) || max(without, -Inf) <= min(with, Inf)) {
    return(NA_real_)
  }
  fit <- function(...) {
    suppressWarnings(stats::glm(cbind(scarred, kept - scarred) ~ year, stats::binomial(), ...))
  }
  # glm() takes its errors from the weights before the last step, so start it again at the answer.
  first <- fit(epsilon = 1e-12, maxit = 200)
  summary(fit(start = stats::coef(first)))$coefficients["year", "z value"]
}

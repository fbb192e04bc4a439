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

# The planning functions, with the paper's stock for any figure that a test does not give.
for_oregon <- function(plan) {
  paper <- list(population = 4469, prevalence = 0.273, resight = 0.114)
  figures <- intersect(names(paper), names(formals(plan)))
  function(...) {
    call <- match.call(plan, as.call(c(quote(plan), list(...))))
    do.call(plan, c(as.list(call)[-1], paper[setdiff(figures, names(call))]))
  }
}
oregon_projection <- for_oregon(project_scars)
oregon_power <- for_oregon(scar_power)
oregon_sample_size <- for_oregon(scar_sample_size)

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

# Whether one study finds a trend, with every whale followed. It shares no code with the package.
follow_whales <- function(n, years, survival, growth, population, prevalence = 0.273,
                          resight = 0.114, reduction = 1) {
  g <- 1 + log(growth)
  scarring <- (1 - reduction) * prevalence * (g - survival) / (g - survival * prevalence)
  scarred <- seq_len(population) <= round(population * prevalence)
  year <- scar <- NULL
  for (t in 0:years) {
    if (t > 0) {
      calves <- logical(stats::rpois(1, (g - survival) * length(scarred)))
      scarred <- c(scarred[stats::runif(length(scarred)) < survival], calves)
      scarred <- scarred | stats::runif(length(scarred)) < scarring
    }
    seen <- scarred[sample.int(length(scarred), min(n, length(scarred)))]
    scar <- c(scar, seen)
    year <- c(year, rep(t, length(seen)))
  }
  kept <- sample.int(length(scar), round((1 - resight) * length(scar)))
  whales <- tabulate(year[kept] + 1, years + 1)
  with_scars <- tabulate(year[kept][scar[kept]] + 1, years + 1)
  design <- cbind(1, 0:years)
  fit <- suppressWarnings(
    stats::glm.fit(design, cbind(with_scars, whales - with_scars), family = stats::binomial())
  )
  se <- sqrt(solve(crossprod(design, fit$weights * design), tol = 0)[2, 2])
  abs(fit$coefficients[2]) > stats::qnorm(0.975) * se
}

# Photos whose categories follow a cumulative logit in sex, and in `curve` of latitude. The photos
# of one whale share a latent score with correlation `shared`. Being male adds 0.7 to scarring.
correlated_photos <- function(whales, each, shared = 0.8, curve = function(lat) 0, quality = 1) {
  id <- rep(seq_len(whales), each = each)
  photos <- data.frame(
    id = id, year = 2015 + rep(seq_len(each), whales), photo_type = "fluke",
    quality = quality[sample.int(length(quality), length(id), TRUE)],
    sex = c("F", "M")[1 + id %% 2], lat = stats::runif(whales, 42, 46)[id]
  )
  normal <- sqrt(shared) * stats::rnorm(whales)[id] + sqrt(1 - shared) * stats::rnorm(length(id))
  latent <- 0.7 * (photos$sex == "M") + curve(photos$lat) + stats::qlogis(stats::pnorm(normal))
  photos$category <- 4 - findInterval(latent, c(0.3, 1.2, 2.2))
  photos
}

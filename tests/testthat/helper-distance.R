peer_data <- function(name, package) {
  skip_if_not_installed(package)
  data <- new.env()
  utils::data(list = name, package = package, envir = data)
  data[[name]]
}

distance_data <- function(name) {
  peer_data(name, "Distance")
}

# Two strata of three transects, one of them empty: small enough to work by hand.
tiny_survey <- function() {
  data.frame(
    Region.Label = rep(c("A", "B"), c(6, 5)), Area = rep(c(100, 300), c(6, 5)),
    Sample.Label = c(1, 1, 1, 2, 2, 3, 1, 2, 2, 3, 3),
    Effort = c(4, 4, 4, 2, 2, 3, 5, 6, 6, 1, 1),
    distance = c(0.1, 0.3, 0.9, 0.2, 0.45, NA, 0.05, 0.6, 0.15, 0.35, 0.25),
    size = c(1, 2, 4, 1, 3, NA, 2, 2, 1, 1, 5)
  )
}

tiny_strips <- function() {
  data.frame(
    Region.Label = c("B", "B", "C", "C", "C"), Area = c(300, 300, 50, 50, 50),
    Sample.Label = c("x", "y", "x", "y", "z"), Covered = c(2, 4, 1, 3, 6),
    Effort = c(1, 2, 1, 2, 2),
    count = c(3, 1, 0, 4, 5), groups = c(2, 1, 0, 2, 3)
  )
}

total_row <- function(x, ...) {
  table <- as.data.frame(x, ...)
  table[table$label == "Total", ]
}

bootstrap_total <- function(boot) {
  replicates <- stats::na.omit(total_row(boot)$abundance)
  list(abundance = stats::median(replicates), cv = stats::sd(replicates) / mean(replicates))
}

# The detection function as its help page defines it, written without the package's code.
textbook_curve <- function(theta, key, adjustment, order, w, z = 1) {
  shape <- if (key == "hr") exp(theta[1])
  beta <- if (key != "unif") theta[length(shape) + seq_along(z)]
  a <- utils::tail(theta, length(order))
  sigma <- exp(sum(beta * z))
  hermite <- function(m, u) {
    if (m < 2) u^m else u * hermite(m - 1, u) - (m - 1) * hermite(m - 2, u)
  }
  series <- function(u) {
    terms <- lapply(order, function(m) {
      switch(adjustment, cos = cos(m * pi * u), poly = u^m, herm = hermite(m, u))
    })
    Reduce(`+`, Map(`*`, a, terms), 1 + 0 * u)
  }
  function(x) {
    base <- switch(key, hn = exp(-x^2 / (2 * sigma^2)), hr = -expm1(-(x / sigma)^-shape), unif = 1)
    base * series(x / w) / series(0)
  }
}

# Each sighting's log likelihood by integrate(), for coefficients `theta` and design matrix `z`.
textbook_logliks <- function(theta, fit, z = matrix(1, nobs(fit))) {
  model <- fit$model
  x <- fit$sightings$distance
  r <- if (model$transect == "point") identity else function(x) 1
  result <- numeric(length(x))
  for (rows in split(seq_along(x), apply(z, 1, toString))) {
    g <- textbook_curve(theta, model$key, model$adjustment, model$order, model$right, z[rows[1], ])
    area <- function(a, b) integrate(function(x) r(x) * g(x), a, b, rel.tol = 1e-11)$value
    cuts <- model$cutpoints
    top <- if (is.null(cuts)) {
      r(x[rows]) * g(x[rows])
    } else {
      mapply(area, utils::head(cuts, -1), cuts[-1])[cut(x[rows], cuts, include.lowest = TRUE)]
    }
    result[rows] <- log(top / area(model$left, model$right))
  }
  result
}

central_differences <- function(f, theta, step = 1e-5) {
  sapply(seq_along(theta), function(i) {
    change <- replace(0 * theta, i, step)
    (f(theta + change) - f(theta - change)) / (2 * step)
  })
}

blocking_kinds <- function(x) {
  cautions <- cautions_of(x)
  caution_field(cautions, "kind")[caution_field(cautions, "severity") == "block"]
}

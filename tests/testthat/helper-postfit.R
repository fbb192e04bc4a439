# Short fits of several shapes, each made once. The tests hold for any valid draws.
postfit_cache <- new.env()

short_fit <- function(...) {
  defaults <- list(n.chains = 2, n.adapt = 100, n.burnin = 50, n.iter = 200, check = FALSE)
  given <- list(..., seed = 1, threads = 1)
  do.call(zip_fit, c(given, defaults[setdiff(names(defaults), names(given))]))
}

linked_formulas <- list(
  sl ~ 0 + block + (1 | site) + (1 | year), whales ~ 0 + latent(sl) + (1 | site) + (1 | year)
)

food_chain_data <- function() {
  withr::with_seed(3, {
    data <- sandlance
    n <- nrow(data)
    data$effort <- stats::runif(n, 0.5, 2)
    data$tow <- stats::runif(n, 1, 3)
    data$plankton <- stats::rnbinom(n, mu = data$tow * exp(data$depth / 8), size = 3)
    data$plankton[c(2, 9)] <- data$sl[c(9, 20)] <- data$whales[c(9, 30)] <- NA
    data
  })
}

example_fit <- function(name) {
  postfit_cache[[name]] <- postfit_cache[[name]] %||% switch(name,
    linked = short_fit(formula = linked_formulas, data = sandlance, availability = ~season),
    offset = short_fit(
      formula = whales ~ scale(depth) + offset(log(effort)) + (1 | site),
      data = food_chain_data(), n.chains = 1, n.iter = 400
    ),
    chain = short_fit(
      formula = list(
        plankton ~ poly(depth, 2) + offset(log(tow)) + (1 | block / site),
        sl ~ latent(plankton) + (1 | gr(site, by = block)),
        whales ~ latent(sl) + latent(plankton) + offset(log(effort)) + (1 | site) + (1 | year)
      ),
      data = food_chain_data(), family = list(plankton = "negbin", whales = "negbin"),
      availability = list(plankton = NULL, sl = ~ depth + season)
    ),
    partial = short_fit(
      formula = linked_formulas, data = sandlance, availability = ~season,
      variable.names = c("beta_sl", "site_sl", "year_sl", "phi_sl[1]", "lambda_sl[1:3]")
    ),
    paper = zip_fit(
      linked_formulas, study_data("stellwagen", shared_file("data", "stellwagen_field_file.csv")),
      availability = ~season, priors = silva_priors(), check = FALSE, seed = 1, threads = 1
    )
  )
}

stem_draws <- function(fit, stem) {
  draws <- as.matrix(fit)
  unname(draws[, sub("\\[.*", "", colnames(draws)) == stem, drop = FALSE])
}

level_draws <- function(fit, stem, x) {
  stem_draws(fit, stem)[, match(x, sort(unique(x), method = "radix")), drop = FALSE]
}

# Each response's `count`, `size`, and `lambda` and `phi` as draws by rows, written out by hand.
plain_laws <- function(name) {
  fit <- example_fit(name)
  data <- if (name == "linked") sandlance else food_chain_data()
  fixed <- function(stem, formula) tcrossprod(stem_draws(fit, stem), model.matrix(formula, data))
  by <- function(stem, x = 0 * data$year) level_draws(fit, stem, x)
  law <- function(count, eta, phi, exposure = 1, size = Inf) {
    lambda <- unname(exp(eta)) * rep(exposure, each = nrow(eta))
    list(count = count, lambda = lambda, phi = unname(phi + 0 * lambda), size = c(size))
  }
  if (name == "offset") {
    eta <- fixed("beta_whales", ~ scale(depth)) + by("site_whales", data$site)
    return(list(whales = law(data$whales, eta, by("phi_whales"), data$effort)))
  }
  own <- by("site_whales", data$site) + by("year_whales", data$year)
  alpha <- stem_draws(fit, "alpha_whales")
  if (name == "linked") {
    sl <- fixed("beta_sl", ~ 0 + block) + by("site_sl", data$site) + by("year_sl", data$year)
    return(list(
      sl = law(data$sl, sl, by("phi_sl", data$season)),
      whales = law(data$whales, c(alpha) * sl + own, by("phi_whales", data$season))
    ))
  }
  plankton <- fixed("beta_plankton", ~ poly(depth, 2)) + by("block_plankton", data$block) +
    by("block.site_plankton", data$site)
  sl <- by("beta_sl") + c(stem_draws(fit, "alpha_sl")) * plankton + by("site_sl", data$site)
  whales <- by("beta_whales") + alpha[, 1] * sl + alpha[, 2] * plankton + own
  list(
    plankton = law(data$plankton, plankton, 1, data$tow, stem_draws(fit, "size_plankton")),
    sl = law(data$sl, sl, plogis(fixed("gamma_sl", ~ depth + season))),
    whales = law(data$whales, whales, by("phi_whales"), data$effort, stem_draws(fit, "size_whales"))
  )
}

by_draw <- function(law, x) {
  matrix(x, nrow(law$lambda), ncol(law$lambda), byrow = TRUE)
}

plain_exceedance <- function(law, threshold, phi = law$phi) {
  phi * pnbinom(by_draw(law, threshold), law$size, mu = law$lambda, lower.tail = FALSE)
}

plain_log_lik <- function(law) {
  count <- by_draw(law, law$count)
  chance <- law$phi * dnbinom(count, law$size, mu = law$lambda) + (1 - law$phi) * (count == 0)
  replace(log(chance), is.na(count), 0)
}

plain_fitted_availability <- function(law) {
  count <- by_draw(law, law$count)
  unseen <- law$phi * dnbinom(0, law$size, mu = law$lambda)
  ifelse(is.na(count), law$phi, ifelse(count > 0, 1, unseen / (unseen + 1 - law$phi)))
}

# Calls check(fit, response, law) for every response of every shape of model.
for_each_law <- function(check) {
  for (name in c("linked", "offset", "chain")) {
    laws <- plain_laws(name)
    for (response in names(laws)) check(example_fit(name), response, laws[[response]])
  }
}

# A fit with some parameters held at given values in every draw.
with_values <- function(fit, ...) {
  values <- list(...)
  for (chain in seq_along(fit)) {
    for (name in names(values)) fit[[chain]][, name] <- values[[name]]
  }
  fit
}

# Later versions of loo name the models in a column, and earlier ones by row.
ranked_models <- function(comparison) {
  if (is.data.frame(comparison)) comparison$model else rownames(comparison)
}

#' Priors for count models
#'
#' Give these to [zip_model()] in a named list. A name is one coefficient (`"beta_sl[2]"`), a stem
#' (`"var_site_sl"`) or the leading parts of a stem (`"var_site"`, `"var"`). Parts match whole, and
#' the longest match wins. A prior that you give applies to the coefficient as it is written, with
#' no centring or scaling.
#'
#' | Parameter | Constructors | Default |
#' |---|---|---|
#' | `beta` | `prior_normal()` | joint: SD 5 for the overall level, and 2.5 for each effect |
#' | `alpha` | `prior_normal()` | mean 0, SD 2.5 |
#' | `gamma` | `prior_normal()` | joint: SD 1.5 for the overall level and for each effect |
#' | `var` | `prior_half_t()`, `prior_gamma_precision()` | `prior_half_t(3, 2.5)` |
#' | `phi` | `prior_beta()` | `prior_beta(1, 1)` |
#' | `size` | `prior_uniform()`, `prior_gamma()` | `prior_gamma(0.25, 0.05)` |
#' | `dispersion` | `prior_gamma()`, `prior_uniform()` | `prior_gamma(1, 0.01)` |
#' | `power` | `prior_uniform()` | `prior_uniform(1.01, 1.99)` |
#' | `rho` | `prior_uniform()` | `prior_uniform(-1, 1)` |
#' | `range` | `prior_lognormal()` | median a fifth of the data's diameter, `sdlog` 1 |
#' | `cor` | none | LKJ(2) |
#'
#' `prior_half_t()` is on the SD, and `prior_gamma_precision()` on the inverse of the variance.
#' A random slope's default scale is 2.5 over the SD of its covariate. A smooth's columns are scaled
#' so that its SD is the typical size of its effect, and its unpenalised ones are each
#' `prior_normal(0, 2.5)` on a mean square of 1.
#'
#' `silva_priors()` is the set of Silva, Wiley and Fay: `beta` and `alpha` normal with SD 10,
#' precisions Gamma(0.01, 0.01) for `site` and Gamma(0.01, 0.02) for `year`, `phi` uniform, and
#' `size` uniform up to 50. Its entries may match nothing, and yield to a later entry of the same
#' name, so `c(silva_priors(), list(alpha = prior_normal(0, 1)))` changes one of them.
#'
#' @section The joint default:
#' The default for `beta` and `gamma` is a normal prior on the linear predictor of the fitted rows.
#' It does not depend on the unit of effort, the scale or origin of a covariate, the order of a
#' factor's levels, its contrasts, or whether you write `0 + f` or `f`, `f / x` or `f * x`. Its
#' parts are independent:
#'
#' * The **overall level** is the predictor averaged over each factor's levels, at the covariates'
#'   means, with each prey at its mean rate. In `beta` its mean is the log of the response's mean
#'   rate, `(sum(counts) + 0.5) / sum(exp(offset))`. In `gamma` it is 0.
#' * A **factor**'s levels depart from their mean as independent effects would. So do the cells of
#'   an interaction, from what the main effects give them.
#' * The effect of a **covariate** is that of one SD of it. Several covariates, their products and
#'   their splines are first made uncorrelated. In an interaction with a factor, the SD is that
#'   within each level.
#'
#' The coefficients are reported as [model.matrix()] codes them, and `summary()` of a model gives
#' the prior that this implies for each alone. A coefficient with a prior of yours is left out of
#' the joint default. If that is the intercept, the overall level has no other prior.
#'
#' No prior can free a formula of units that it depends on itself. `0 + latent(sl) + (1 | site)` has
#' no overall level to take up a change in the unit of effort, and `0 + depth`, or `depth:season`
#' without `season`, none for a change in the origin of depth.
#'
#' @param mean,sd (`numeric(1)`) The mean and the standard deviation. JAGS takes a precision here.
#' @param df,scale (`numeric(1)`) The degrees of freedom and the scale.
#' @param shape,rate (`numeric(1)`) The shape and the rate.
#' @param meanlog,sdlog (`numeric(1)`) The mean and the standard deviation of the log.
#' @param a,b (`numeric(1)`) The two shapes.
#' @param min,max (`numeric(1)`) The limits.
#' @return A `zip_prior`; from `silva_priors()`, a list of them.
#' @examples
#' priors <- list(beta = prior_normal(0, 3), var_site = prior_half_t(3, 1))
#' zip_model(sl ~ block + (1 | site), sandlance, priors = priors, seed = 1)
#' silva_priors()$var_year
#' @name priors
NULL

#' @rdname priors
#' @export
prior_normal <- function(mean = 0, sd = 1) {
  new_prior("normal", mean = check_number(mean), sd = check_scale(sd))
}

#' @rdname priors
#' @export
prior_half_t <- function(df = 3, scale = 2.5) {
  new_prior("half_t", df = check_scale(df), scale = check_scale(scale))
}

#' @rdname priors
#' @export
prior_gamma_precision <- function(shape, rate) {
  new_prior("gamma_precision", shape = check_scale(shape), rate = check_scale(rate))
}

#' @rdname priors
#' @export
prior_beta <- function(a = 1, b = 1) {
  new_prior("beta", a = check_scale(a), b = check_scale(b))
}

#' @rdname priors
#' @export
prior_uniform <- function(min = 0, max) {
  new_prior("uniform", min = check_number(min, min = -1), max = check_number(max, above = min))
}

#' @rdname priors
#' @export
prior_gamma <- function(shape, rate) {
  new_prior("gamma", shape = check_scale(shape), rate = check_scale(rate))
}

#' @rdname priors
#' @export
prior_lognormal <- function(meanlog = 0, sdlog = 1) {
  meanlog <- check_number(meanlog, min = -200, max = 200)
  new_prior("lognormal", meanlog = meanlog, sdlog = check_scale(sdlog))
}

#' @rdname priors
#' @export
silva_priors <- function() {
  priors <- list(
    beta = prior_normal(0, 10), alpha = prior_normal(0, 10),
    var_site = prior_gamma_precision(0.01, 0.01), var_year = prior_gamma_precision(0.01, 0.02),
    phi = prior_beta(1, 1), size = prior_uniform(0, 50)
  )
  lapply(priors, replace, "optional", TRUE)
}

new_prior <- function(kind, ...) {
  values <- vapply(list(...), as.numeric, 0)
  structure(list(kind = kind, values = values, optional = FALSE), class = "zip_prior")
}

#' Check a positive number whose square and inverse square must stay finite
#' @inheritParams check_number
#' @noRd
check_scale <- function(x, arg = caller_arg(x)) {
  check_number(x, above = 0, arg = arg)
  check_number(x, min = 1e-100, max = 1e100, arg = arg)
}

#' @export
format.zip_prior <- function(x, ...) {
  sprintf("prior_%s(%s)", x$kind, paste(names(x$values), "=", signif(x$values, 4), collapse = ", "))
}

#' @export
print.zip_prior <- function(x, ...) {
  writeLines(format(x))
  invisible(x)
}

# The variance is dispersion * lambda^power. An amount is 0, or else continuous.
tweedie_family <- function() {
  parameters <- list(
    dispersion = new_role(
      prior_gamma(1, 0.01), c("gamma", "uniform"), function(noise) exp(1 + noise / 2)
    ),
    power = new_role(prior_uniform(1.01, 1.99))
  )
  new_family("Tweedie",
    jags = "JAGS has no Tweedie distribution.", parameters = parameters, whole = FALSE,
    read = function(x, name, trials) as_numbers(x, name, min = 0, max = 1e12, allow_missing = TRUE)
  )
}

# The variance is lambda + lambda^2 / size.
negbin_family <- function() {
  size <- new_role(
    prior_gamma(0.25, 0.05), c("uniform", "gamma"), function(noise) exp(0.5 + noise / 2)
  )
  new_family("negative binomial", parameters = list(size = size), jags = function(nodes) {
    list(
      lambda = sprintf("exp(%s)", nodes$eta),
      y = sprintf("dnegbin(%1$s / (%1$s + %2$s), %1$s)", nodes$size, nodes$mu)
    )
  })
}

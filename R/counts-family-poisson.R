poisson_family <- function() {
  new_family("Poisson", glm = stats::poisson, jags = function(nodes) {
    list(lambda = sprintf("exp(%s)", nodes$eta), y = sprintf("dpois(%s)", nodes$mu))
  })
}

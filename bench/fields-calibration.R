# Simulation-based calibration of a zero-inflated Poisson model with a field (Talts et al. 2018).
# With parameters from the prior and counts from the model, the rank of each true value among its
# posterior draws is uniform. Usage: Rscript bench/fields-calibration.R [simulations]
library(cetastat)
options(cli.progress_show_after = Inf, cetastat.threads = 1)
n_simulations <- as.integer(c(commandArgs(TRUE), 400)[1])

set.seed(1)
rows <- data.frame(x = runif(120, 1000, 1100), y = runif(120, 5000, 5100))
mesh <- fmesher::fm_rcdt_2d_inla(as.matrix(expand.grid(980 + 0:7 * 20, 4980 + 0:7 * 20)))
weights <- as.matrix(fmesher::fm_basis(mesh, as.matrix(rows)))
elements <- lapply(fmesher::fm_fem(mesh)[c("c0", "g1", "g2")], as.matrix)
priors <- list(
  beta = prior_normal(1, 0.5), var = prior_half_t(10, 0.7), phi = prior_beta(6, 2),
  range = prior_lognormal(log(60), 0.4)
)

true_ranks <- function() {
  truth <- c(
    beta_n = rnorm(1, 1, 0.5), phi_n = rbeta(1, 6, 2), var_field_n = (0.7 * rt(1, 10))^2,
    range_field_n = rlnorm(1, log(60), 0.4)
  )
  kappa2 <- 8 / truth[["range_field_n"]]^2
  precision <- with(elements, kappa2^2 * c0 + 2 * kappa2 * g1 + g2) /
    (4 * pi * kappa2 * truth[["var_field_n"]])
  field <- backsolve(chol(precision), rnorm(mesh$n))
  lambda <- exp(truth[["beta_n"]] + drop(weights %*% field))
  rows$n <- rpois(nrow(rows), lambda) * rbinom(nrow(rows), 1, truth[["phi_n"]])
  truth <- c(truth, "field_n[28]" = field[28], "lambda_n[1]" = lambda[1])
  fit <- zip_fit(n ~ field(x, y, mesh = mesh), rows,
    priors = priors, n.chains = 1, n.adapt = 300, n.burnin = 0, n.iter = 990, thin = 10,
    variable.names = names(truth), check = FALSE
  )
  colSums(sweep(as.matrix(fit)[, names(truth)], 2, truth, "<"))
}

ranks <- replicate(n_simulations, suppressWarnings(true_ranks()))
table <- data.frame(
  p_uniform = apply(ranks, 1, function(rank) chisq.test(tabulate(rank %/% 10 + 1, 10))$p.value),
  in_middle_90 = rowMeans(ranks >= 5 & ranks <= 94)
)
print(table, digits = 3)
stopifnot(table$p_uniform > 0.01 / nrow(table))

# A change that is meant to leave results alone must leave these alone. One that improves a move
# changes them on purpose. Another compiler or mathematics library may round differently, and a
# chain then soon parts from these draws.
pinned_moves <- c(
  "latent", "availability", "random levels", "random levels", "stretch", "ridge", "variance",
  "variance", "availability", "random levels", "random levels", "link", "ridge", "variance",
  "variance"
)
pinned <- list(
  poisson = list(rounds = 1, draws = c(0.4062939585, 3.511356206, 0.3204823438, 0.055886611)),
  negbin = list(rounds = 2, draws = c(0.5188703226, 0.7270668559, 0.8759322623, 0.08388254741))
)

for (family in names(pinned)) {
  test_that(paste("the Stellwagen", family, "model has its moves and its draws"), {
    skip_if_not(R.version$platform == "x86_64-pc-linux-gnu")
    fit <- zip_fit(silva_formulas, shared_csv("data", "stellwagen_counts.csv"), ~season, family,
      priors = silva_priors(), n.chains = 1, n.adapt = 100, n.burnin = 20, n.iter = 30, seed = 1,
      check = FALSE
    )
    expect_identical(
      cpp_counts_moves(engine_model(spec_of(fit))),
      c("hamiltonian", "hamiltonian", rep(pinned_moves, pinned[[family]]$rounds))
    )
    draws <- as.matrix(fit)
    last <- draws[30, c("alpha_whales", "var_site_sl", "phi_sl[1]")]
    expect_equal(unname(c(last, mean(draws))), pinned[[family]]$draws)
  })
}

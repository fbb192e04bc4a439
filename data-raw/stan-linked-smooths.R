# Stan's posterior of a linked model with a smooth in each response, on simulated data, as a test
# fixture. The columns and priors are made here, from mgcv and the description in ?priors.
source("tests/testthat/helper-counts.R")
rows <- linked_smooths()$data

smooth_columns <- function(term) {
  smooth <- mgcv::smoothCon(term, rows, absorb.cons = TRUE)[[1]]
  parts <- eigen(smooth$S[[1]], symmetric = TRUE)
  penalised <- seq_len(smooth$rank)
  z <- smooth$X %*% parts$vectors[, penalised] %*% diag(parts$values[penalised]^-0.5)
  x <- drop(smooth$X %*% parts$vectors[, -penalised])
  list(x = x / sqrt(mean(x^2)), z = z / sqrt(mean(rowSums(z^2))))
}

code <- "
data { int n; int m; vector[n] x[2]; matrix[n, m] z[2]; int y[2, n]; vector[2] level; }
parameters {
  vector[2] intercept; vector[2] slope; vector[m] u[2]; vector<lower=0>[2] sigma; real alpha;
  vector<lower=0, upper=1>[2] phi;
}
transformed parameters {
  vector[n] eta[2];
  for (r in 1:2) eta[r] = intercept[r] + slope[r] * x[r] + sigma[r] * (z[r] * u[r]);
  eta[2] += alpha * (eta[1] - level[1]);
}
model {
  intercept ~ normal(level, 5); slope ~ normal(0, 2.5); alpha ~ normal(0, 2.5);
  sigma ~ student_t(3, 0, 2.5);
  for (r in 1:2) {
    u[r] ~ std_normal();
    for (i in 1:n) {
      real present = log(phi[r]) + poisson_log_lpmf(y[r, i] | eta[r, i]);
      target += y[r, i] > 0 ? present : log_sum_exp(present, log1m(phi[r]));
    }
  }
}"

columns <- list(smooth_columns(mgcv::s(depth, k = 6)), smooth_columns(mgcv::s(day, k = 6)))
y <- t(rows[c("prey", "whales")])
fit <- rstan::stan(
  model_code = code, boost_lib = if (dir.exists("/usr/include/boost")) "/usr/include",
  data = list(
    n = nrow(rows), m = ncol(columns[[1]]$z), x = lapply(columns, `[[`, "x"),
    z = lapply(columns, `[[`, "z"), y = y, level = log((rowSums(y) + 0.5) / nrow(rows))
  ),
  chains = 2, warmup = 500, iter = 4500, seed = 1, refresh = 0, control = list(adapt_delta = 0.95)
)

draws <- as.matrix(fit)
shown <- seq(10, 150, by = 20)
draws <- cbind(
  draws[, c("alpha", "phi[1]", "phi[2]")], draws[, c("sigma[1]", "sigma[2]")]^2,
  exp(draws[, sprintf("eta[%d,%d]", rep(1:2, each = length(shown)), shown)])
)
colnames(draws) <- c(
  "alpha_whales", "phi_prey", "phi_whales", "var_s.depth_prey", "var_s.day_whales",
  sprintf("lambda_%s[%d]", rep(rownames(y), each = length(shown)), shown)
)
table <- cbind(
  signif(t(apply(draws, 2, quantile, c(0.025, 0.25, 0.5, 0.75, 0.975))), 5),
  ess = round(apply(draws, 2, posterior::ess_bulk))
)
utils::write.csv(table, "tests/testthat/fixtures/stan-linked-smooths.csv")

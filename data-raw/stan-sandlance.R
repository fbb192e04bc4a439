# Stan's posterior of the Stellwagen model on the simulated `sandlance`, as a test fixture.
load("data/sandlance.rda")

code <- "
data { int n; int n_sites; int n_years; int zone[n]; int site[n]; int year[n]; int season[n];
       int y[2, n]; }
parameters {
  vector[3] beta; real alpha; vector[n_sites] u[2]; vector[n_years] v[2];
  vector<lower=0>[2] sd_site; vector<lower=0>[2] sd_year; real<lower=0, upper=1> phi[2, 2];
}
model {
  vector[n] eta[2];
  for (r in 1:2) eta[r] = sd_site[r] * u[r][site] + sd_year[r] * v[r][year];
  eta[1] += beta[zone];
  eta[2] += alpha * eta[1];
  beta ~ normal(0, 2); alpha ~ normal(0, 1);
  sd_site ~ student_t(3, 0, 1); sd_year ~ student_t(3, 0, 1);
  for (r in 1:2) {
    u[r] ~ std_normal(); v[r] ~ std_normal();
    for (i in 1:n) {
      real present = log(phi[r, season[i]]) + poisson_log_lpmf(y[r, i] | eta[r, i]);
      target += y[r, i] > 0 ? present : log_sum_exp(present, log1m(phi[r, season[i]]));
    }
  }
}"

columns <- with(sandlance, list(zone = block, site = site, year = year, season = season))
index <- lapply(columns, function(x) as.integer(factor(x)))
fit <- rstan::stan(
  model_code = code, boost_lib = if (dir.exists("/usr/include/boost")) "/usr/include",
  data = c(index, list(
    n = nrow(sandlance), n_sites = max(index$site), n_years = max(index$year),
    y = t(sandlance[c("sl", "whales")])
  )),
  chains = 2, warmup = 500, iter = 4500, seed = 1, refresh = 0, control = list(adapt_delta = 0.9)
)

nodes <- c(
  "beta_sl[1]" = "beta[1]", "beta_sl[2]" = "beta[2]", "beta_sl[3]" = "beta[3]",
  alpha_whales = "alpha", "phi_sl[1]" = "phi[1,1]", "phi_sl[2]" = "phi[1,2]",
  "phi_whales[1]" = "phi[2,1]", "phi_whales[2]" = "phi[2,2]", var_site_sl = "sd_site[1]",
  var_site_whales = "sd_site[2]", var_year_sl = "sd_year[1]", var_year_whales = "sd_year[2]"
)
draws <- as.array(fit)[, , nodes]
quantiles <- t(apply(draws, 3, quantile, c(0.025, 0.25, 0.5, 0.75, 0.975)))
table <- cbind(
  signif(quantiles^ifelse(startsWith(nodes, "sd"), 2, 1), 5),
  ess = round(apply(draws, 3, rstan::ess_bulk))
)
rownames(table) <- names(nodes)
write.csv(table, "tests/testthat/fixtures/stan-sandlance.csv")

# The whole chain from simulated field data to a verdict, for the tests and for
# bench/assessment-calibration.R. The stock has 1,000 whales, so its PBR is a little under 10.

# Half-normal detection on lines whose density varies, with about 60 sightings in all.
simulated_detection <- function(n_lines) {
  effort <- 600 / n_lines
  present <- rnbinom(n_lines, mu = 0.1 * 2 * effort, size = 10)
  line <- rep(seq_len(n_lines), present)
  distance <- runif(length(line))
  seen <- runif(length(line)) < exp(-distance^2 / (2 * 0.4^2))
  empty <- setdiff(seq_len(n_lines), line[seen])
  fit_detection(truncation = 1, data.frame(
    Region.Label = "Stock", Area = 10000, Sample.Label = c(line[seen], empty), Effort = effort,
    distance = c(distance[seen], rep(NA, length(empty)))
  ))
}

noisy <- function(truth, cv, n = 1) truth * rlnorm(n, sdlog = sqrt(log1p(cv^2)))
with_cv <- function(truth, cv) c(estimate = noisy(truth, cv), cv = cv)

abundance_kinds <- list(
  "a full count" = function() c(estimate = 1000, cv = 0),
  "an estimate and CV" = function() with_cv(1000, 0.5),
  "draws" = function() noisy(noisy(1000, 0.3), 0.3, 1000),
  "3 transects" = function() estimate_abundance(simulated_detection(3)),
  "20 transects" = function() estimate_abundance(simulated_detection(20)),
  "3 transects, bootstrap" = function() bootstrap_abundance(simulated_detection(3), n_boot = 200),
  "20 transects, bootstrap" = function() bootstrap_abundance(simulated_detection(20), n_boot = 200)
)

# Each of these takes true deaths a year, and returns the arguments that field work would give.
# Where whales are whole, the `truth` is the next that is possible.

counted_cases <- function(deaths, years, found, fatal = 0.8, carcasses = NULL) {
  list(
    entanglements = data.frame(
      year = seq_len(years), entanglements = rpois(years, found * deaths / fatal)
    ),
    fatal = fatal,
    detected = if (is.null(carcasses)) found else counted(found, carcasses, "found")
  )
}

# With none found there is no estimate, and the assessor would look on until one was.
counted <- function(share, known, name) {
  yes <- rbinom(1, known, share)
  setNames(c(if (name == "found") max(yes, 1) else yes, known), c(name, "known"))
}

two_lists <- function(deaths, n1, n2, doubt = 0) {
  total <- ceiling(10 * deaths / 0.8)
  # No list finds every whale. One that holds all of the other is taken not to be independent of it.
  n <- pmin(c(n1, n2), ceiling(0.7 * total))
  m2 <- rhyper(1, n[1], total - n[1], n[2])
  most <- min(m2 + doubt, n)
  estimate <- if (most == 0) chapman_lower_bound(n[1], n[2]) else chapman(n[1], n[2], m2:most)
  list(entanglements = estimate, years = 10, fatal = 0.8, truth = 0.08 * total)
}

# Interviews with some of 300 vessels on two coasts, in `ports` whose rates differ.
interviewed <- function(deaths, n, size, ports = NULL) {
  vessels <- data.frame(coast = rep(c("E", "W"), each = n / 2), port = seq_len(n))
  if (!is.null(ports)) vessels$port <- rep(seq_len(ports), each = n / ports)
  rate <- rgamma(n, size, size)[vessels$port]
  vessels$whales <- rpois(n, rate * 10 * deaths / 0.8 / 300)
  fleet <- data.frame(coast = c("E", "W"), vessels = 150)
  estimate <- extrapolate_interviews(whales ~ coast, vessels, fleet,
    substrata = if (!is.null(ports)) "port"
  )
  list(entanglements = estimate, years = 10, fatal = 0.8)
}

entanglement_kinds <- list(
  "an estimate and CV" = function(deaths) {
    list(entanglements = with_cv(12.5 * deaths, 0.4), years = 10, fatal = 0.8)
  },
  "draws" = function(deaths) {
    list(entanglements = noisy(noisy(12.5 * deaths, 0.4), 0.4, 1000), years = 10, fatal = 0.8)
  },
  "a known total, 10 outcomes" = function(deaths) {
    list(
      entanglements = c(estimate = deaths / 0.18, cv = 0), years = 1,
      fatal = counted(0.18, 10, "dead")
    )
  },
  "yearly counts, 2 cases" = function(deaths) counted_cases(deaths, 1, 0.16),
  "yearly counts, 8 cases" = function(deaths) counted_cases(deaths, 2, 0.32),
  "yearly counts, 60 cases" = function(deaths) counted_cases(deaths, 5, 1),
  "yearly counts, share found from 15" = function(deaths) {
    counted_cases(deaths, 5, 0.36, carcasses = 15)
  },
  "yearly counts, no share found" = function(deaths) {
    counted_cases(deaths, 5, 0.36)[c("entanglements", "fatal")]
  },
  "yearly counts and other deaths" = function(deaths) {
    c(counted_cases(deaths / 2, 5, 0.5), list(other_deaths = with_cv(deaths / 2, 0.5)))
  },
  "two lists of 10 and 9" = function(deaths) two_lists(deaths, 10, 9),
  "two lists of 24 and 50" = function(deaths) two_lists(deaths, 24, 50),
  "two lists, duplicates in doubt" = function(deaths) two_lists(deaths, 24, 50, doubt = 3),
  "12 interviews" = function(deaths) interviewed(deaths, 12, size = 2),
  "100 interviews, clumped" = function(deaths) interviewed(deaths, 100, size = 0.3),
  "30 interviews, very clumped" = function(deaths) interviewed(deaths, 30, size = 0.1),
  "96 interviews in 6 ports" = function(deaths) interviewed(deaths, 96, size = 2, ports = 6),
  "through mortality(), 30 outcomes" = function(deaths) {
    field <- replace(two_lists(deaths, 24, 50), "fatal", list(counted(0.8, 30, "dead")))
    rates <- mortality(field$entanglements, 10, field$fatal, 1000, 0, n_draws = 1000)
    list(entanglements = rates, truth = field$truth)
  }
)

# Assesses a stock whose true deaths are `ratio` times the PBR that its survey gives.
assess_simulated <- function(abundance, kind, ratio = 1) {
  suppressMessages(suppressWarnings({
    deaths <- ratio * pbr(abundance)$pbr
    field <- entanglement_kinds[[kind]](deaths)
    truth <- field$truth %||% deaths
    field$truth <- NULL
    x <- do.call(assess_stock, c(list(abundance, n_draws = 1000), field))
  }))
  # A minimum is shown as "at least", with no upper limit to cover with.
  upper <- if (any(as.data.frame(x, what = "sources")$minimum)) Inf else x$outcome$ucl
  covered <- x$outcome$lcl <= truth * (1 + 1e-9) && truth <= upper * (1 + 1e-9)
  c(within = x$outcome$verdict == "within", covered = covered, minimum = is.infinite(upper))
}

# A stock whose deaths are log-normal, with median 20 a year, against a PBR of 10.
assess_example <- function(..., entanglements = c(estimate = 400, cv = 0.3), seed = 1) {
  assess_stock(c(estimate = 1000, cv = 0), entanglements, 10, 0.5, ..., seed = seed, threads = 1)
}

exactly <- function(estimate) c(estimate = estimate, cv = 0)

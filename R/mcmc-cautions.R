mcmc_caution_types <- list()

counts_caution_types <- list()

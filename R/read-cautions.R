read_caution_types <- list()

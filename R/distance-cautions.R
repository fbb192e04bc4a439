distance_caution_types <- list()

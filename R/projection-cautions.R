projection_caution_types <- list()

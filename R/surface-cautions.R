surface_caution_types <- list()

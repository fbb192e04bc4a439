scars_caution_types <- list()

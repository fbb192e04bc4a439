rules_caution_types <- list()

trend_caution_types <- list()

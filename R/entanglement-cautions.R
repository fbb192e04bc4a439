entanglement_caution_types <- list()

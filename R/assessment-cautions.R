assessment_caution_types <- list()

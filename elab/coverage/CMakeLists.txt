hrc_stage(hrcCoverage hrcFomega)

hrc_stage(hrcLint USES hrcFomega)

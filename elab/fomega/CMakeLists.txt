hrc_stage(hrcFomega hrcFrontend)

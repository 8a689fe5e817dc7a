hrc_stage(hrcErase hrcFomega)

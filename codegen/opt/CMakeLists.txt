hrc_stage(hrcOpt hrcErase)

hrc_stage(hrcErase)

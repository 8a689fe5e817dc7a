hrc_stage(hrcErase FOLDERS core structural USES hrcFomega)

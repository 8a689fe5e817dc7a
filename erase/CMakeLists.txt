hrc_stage(hrcErase FOLDERS classes core structural USES hrcFomega)

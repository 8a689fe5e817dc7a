hrc_stage(hrcElab FOLDERS types match declare search report USES hrcFrontend hrcFomega)

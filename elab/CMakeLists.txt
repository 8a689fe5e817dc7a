hrc_stage(hrcElab FOLDERS types match declare search output report USES hrcFrontend hrcFomega)

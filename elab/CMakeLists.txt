hrc_stage(hrcElab FOLDERS types match declare classes search output report USES hrcFrontend hrcFomega)

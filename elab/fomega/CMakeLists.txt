hrc_stage(hrcFomega FOLDERS kernel text USES hrcFrontend)

hrc_stage(hrcFomega FOLDERS kernel text reduce USES hrcFrontend)

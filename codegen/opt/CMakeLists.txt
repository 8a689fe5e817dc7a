hrc_stage(hrcOpt FOLDERS analysis passes USES hrcErase)

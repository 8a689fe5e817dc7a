hrc_stage(hrcLsp USES hrcDriver)
hrc_link_llvm(hrcLsp SupportLSP)

hrc_stage(hrcLsp hrcDriver)
hrc_link_llvm(hrcLsp SupportLSP)

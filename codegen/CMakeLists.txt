hrc_stage(hrcCodegen FOLDERS closures llvm USES hrcErase hrcRuntime)
hrc_link_llvm(hrcCodegen core passes orcjit native)

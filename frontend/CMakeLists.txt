find_library(HRC_UTF8PROC NAMES libutf8proc.a utf8proc REQUIRED)
hrc_stage(hrcFrontend FOLDERS source lex parse resolve derive ast USES ${HRC_UTF8PROC})

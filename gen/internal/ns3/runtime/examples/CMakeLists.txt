build_lib_example(
  NAME hopsmith-chain
  SOURCE_FILES hopsmith-chain.cc
  LIBRARIES_TO_LINK
    ${libhopsmith}
    ${libapplications}
    ${libmobility}
)

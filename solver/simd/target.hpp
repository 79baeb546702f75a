// Code between SPHI_BEGIN_VECTOR_CODE and SPHI_END_VECTOR_CODE is compiled for the instruction set
// SPHI_ISA, in a namespace of that name. Only that code gets the wider instructions, never what it
// includes, so the linker cannot hand them to a processor that lacks them.
#pragma once

#ifdef SPHI_SCALAR
#define SPHI_BEGIN_VECTOR_CODE namespace sphi::solver::SPHI_ISA {
#define SPHI_END_VECTOR_CODE }
#else
#include <hwy/highway.h>
#define SPHI_BEGIN_VECTOR_CODE \
  HWY_BEFORE_NAMESPACE();      \
  namespace sphi::solver::SPHI_ISA {
#define SPHI_END_VECTOR_CODE \
  }                          \
  HWY_AFTER_NAMESPACE();
#endif

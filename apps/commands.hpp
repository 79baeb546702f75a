#pragma once

#include "apps/command.hpp"

namespace sphi::apps {

// Each subcommand's file defines one `void add_NAME(Command& program)`, which main.cpp calls.

}  // namespace sphi::apps

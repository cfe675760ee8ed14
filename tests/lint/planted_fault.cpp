// ./dev tidy requires a complaint about this file, which shows that the checks see our own code.
#include <string>

bool is_blank(const std::string& text) { return text.size() == 0; }

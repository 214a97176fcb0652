// consumer ADDRESS LEFT RIGHT: prints a word of LEFT that is not in RIGHT.
#include <upto/client.h>

#include <iostream>

int main(int, char** arguments) {
  upto::client::Client client(arguments[1]);
  std::cout << client.subset(arguments[2], arguments[3]).counterexample->word.text << '\n';
}

#include "support/html.hpp"

#include "support/base64.hpp"
#include "tests/scratch.hpp"

namespace sphi::support {
namespace {

TEST(Html, TextStaysText) {
  const std::string text = "<script>\"a\" & 'b'";
  HtmlPage page(text);
  page.heading(text);
  page.paragraph(text);
  page.table({text}, {{text}});
  EXPECT_THAT(page.text(), testing::Not(testing::HasSubstr("<script")));
  EXPECT_THAT(page.text(),
              testing::HasSubstr("<td>&#60;script&#62;&#34;a&#34; &#38; &#39;b&#39;</td>"));
}

TEST(Base64, MatchesRfc4648) {
  EXPECT_EQ(to_base64("foob"), "Zm9vYg==");
  EXPECT_EQ(from_base64("Zm9vYmE="), "fooba");
  EXPECT_EQ(from_base64("\n Zm8=Zm9v\nYg== "), "fofoob");
}

}  // namespace
}  // namespace sphi::support

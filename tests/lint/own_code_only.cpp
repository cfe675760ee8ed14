// A plugin that keeps clang-tidy's checks out of the system's headers. clang-tidy reports nothing
// in them, but would spend two thirds of its time there.
#include <clang/AST/ASTConsumer.h>
#include <clang/AST/ASTContext.h>
#include <clang/AST/DeclCXX.h>
#include <clang/Basic/SourceManager.h>
#include <clang/Frontend/FrontendPluginRegistry.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

namespace {

/// bugprone-forward-declaration-namespace compares such a class with those of the system too.
bool declares_unused_class(const clang::Decl* declaration) {
  if (const auto* space = llvm::dyn_cast<clang::NamespaceDecl>(declaration))
    return std::any_of(space->decls_begin(), space->decls_end(), declares_unused_class);
  const auto* record = llvm::dyn_cast<clang::CXXRecordDecl>(declaration);
  return record != nullptr && !record->hasDefinition() && !record->isReferenced();
}

class ScopeSetter final : public clang::ASTConsumer {
  void HandleTranslationUnit(clang::ASTContext& context) override {
    std::vector<clang::Decl*> own;
    for (clang::Decl* declaration : context.getTranslationUnitDecl()->decls()) {
      if (!context.getSourceManager().isInSystemHeader(declaration->getLocation()))
        own.push_back(declaration);
    }
    if (std::none_of(own.begin(), own.end(), declares_unused_class)) context.setTraversalScope(own);
  }
};

class OwnCodeOnly final : public clang::PluginASTAction {
  ActionType getActionType() override { return AddBeforeMainAction; }

  bool ParseArgs(const clang::CompilerInstance& /*compiler*/,
                 const std::vector<std::string>& /*arguments*/) override {
    return true;
  }

  std::unique_ptr<clang::ASTConsumer> CreateASTConsumer(clang::CompilerInstance& /*compiler*/,
                                                        llvm::StringRef /*file*/) override {
    return std::make_unique<ScopeSetter>();
  }
};

const clang::FrontendPluginRegistry::Add<OwnCodeOnly> registration("own-code-only", "");

}  // namespace

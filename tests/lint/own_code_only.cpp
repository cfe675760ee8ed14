// A plugin that keeps clang-tidy's checks out of the system's headers. clang-tidy reports nothing
// in them, but would spend two thirds of its time there.
#include <clang/AST/ASTConsumer.h>
#include <clang/AST/ASTContext.h>
#include <clang/AST/DeclCXX.h>
#include <clang/Basic/SourceManager.h>
#include <clang/Frontend/FrontendPluginRegistry.h>

#include <algorithm>
#include <iterator>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace {

/// Those that are directly in a namespace, at any depth.
void list_classes(const clang::DeclContext& scope, std::vector<clang::CXXRecordDecl*>& classes) {
  for (clang::Decl* member : scope.decls()) {
    if (llvm::isa<clang::NamespaceDecl, clang::LinkageSpecDecl>(member))
      list_classes(*llvm::cast<clang::DeclContext>(member), classes);
    auto* record = llvm::dyn_cast<clang::CXXRecordDecl>(member);
    if (record != nullptr && scope.isFileContext()) classes.push_back(record);
  }
}

class ScopeSetter final : public clang::ASTConsumer {
  void HandleTranslationUnit(clang::ASTContext& context) override {
    const auto is_own = [&](const clang::Decl* declaration) {
      return !context.getSourceManager().isInSystemHeader(declaration->getLocation());
    };
    const clang::TranslationUnitDecl& unit = *context.getTranslationUnitDecl();
    std::vector<clang::Decl*> checked;
    std::copy_if(unit.decls_begin(), unit.decls_end(), std::back_inserter(checked), is_own);

    // bugprone-forward-declaration-namespace compares our undefined classes with their namesakes.
    std::vector<clang::CXXRecordDecl*> classes;
    list_classes(unit, classes);
    std::set<llvm::StringRef> undefined;
    for (const clang::CXXRecordDecl* record : classes) {
      if (is_own(record) && !record->hasDefinition()) undefined.insert(record->getName());
    }
    for (clang::CXXRecordDecl* record : classes) {
      if (!is_own(record) && undefined.contains(record->getName())) checked.push_back(record);
    }
    context.setTraversalScope(checked);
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
